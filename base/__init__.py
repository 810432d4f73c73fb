"""What has nothing to do with frames. Nothing here is public, apart from `LimitError` and `show_progress`."""
