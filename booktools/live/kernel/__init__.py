"""Code that runs in the reader's browser, in the Python that runs her cells.

`boot` runs before JupyterLite's kernel, and `startup` is what the page then talks to. `libraries`
installs a library when it is first imported, `plan` works out which cells need which, and `outputs`
looks after what they print and save.
"""
