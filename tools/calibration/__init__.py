"""How the verdict and the extended open group fare on the reference files."""
