"""This package declares the page and its dialogs. It may import `page_kit` and all of the paper."""
