from device.phone import vocabulary


def test_the_pages_words_are_the_devices():
    assert vocabulary.PATH.read_text() == vocabulary.as_javascript(), "run make words"
