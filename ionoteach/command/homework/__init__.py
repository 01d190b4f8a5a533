"""What `handout`, `mark` and `lecture` share: files of notebooks, and kernels to run them."""
