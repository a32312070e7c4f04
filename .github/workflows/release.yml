# For a tag such as v0.2.0: publishes the coach page, the package, the card and the printable parts.
name: Release

on:
  push:
    tags: ["v*"]

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: make deb
      - name: Check that the tag is the package's version
        run: test -e "build/armcoach_${GITHUB_REF_NAME#v}_all.deb"

  page:
    needs: check
    uses: ./.github/workflows/pages.yml
    permissions:
      contents: read
      pages: write
      id-token: write

  files:
    needs: page
    runs-on: ubuntu-latest
    permissions:
      contents: write
    env:
      PAGE: ${{ needs.page.outputs.address }}
      GH_TOKEN: ${{ github.token }}
    steps:
      - uses: actions/checkout@v4
      - run: make deb card case
      - run: |
          cd build
          (cd card && zip -r ../armcoach-card.zip .)
          (cd case && zip -r ../armcoach-case.zip .)
          (cd ../device/phone/page && zip -r ../../../build/armcoach-page.zip .)
          sha256sum -- *.deb *.zip >SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --generate-notes -- *.deb *.zip SHA256SUMS
