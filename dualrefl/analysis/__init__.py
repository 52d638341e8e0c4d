"""The gain, pattern and noise of a `System`: one pipeline, over methods of rays and of waves."""
