# For conda and Binder. A test keeps this list equal to the one in pyproject.toml.
name: gi-lab
channels:
  - conda-forge
dependencies:
  - python=3.11
  - anywidget>=0.9
  - ipykernel>=6.29
  - ipython>=8.12
  - ipywidgets>=8.1
  - joblib>=1.4
  - jupyterlab>=4.2
  - latex2mathml>=3.77
  - matplotlib>=3.9
  - mistune>=3
  - networkx>=3.5
  - numba>=0.61
  - numpy>=2.0
  - papermill>=2.6
  - pooch>=1.8
  - psutil>=5.9
  - scipy>=1.14
  - threadpoolctl>=3.5
  - tqdm>=4.66
  - pip
  - pip:
      - .
