"""Running the notebooks.

`runner` chooses them and gathers their claims, `kernels` gives them to papermill, `folders` keeps one run from
overwriting another, and `store` puts a run's outputs into the repository's notebooks.
"""
