# Publishes the coach page, since Web Bluetooth needs HTTPS. A release calls it.
name: Coach page

on:
  workflow_call:
    outputs:
      address:
        value: ${{ jobs.publish.outputs.address }}
  workflow_dispatch:

permissions:
  contents: read
  pages: write
  id-token: write

concurrency:
  group: pages
  cancel-in-progress: false

jobs:
  publish:
    runs-on: ubuntu-latest
    outputs:
      address: ${{ steps.deploy.outputs.page_url }}
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/upload-pages-artifact@v3
        with:
          path: device/phone/page
      - id: deploy
        uses: actions/deploy-pages@v4
