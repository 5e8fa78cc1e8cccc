# For conda and Binder. A test keeps this list equal to the one in pyproject.toml.
name: gi-lab
channels:
  - conda-forge
dependencies:
  - python=3.11
  - anywidget>=0.9
  - beautifulsoup4>=4.12
  - filelock>=3.13
  - ipykernel>=6.17
  - ipython>=7.34
  - ipywidgets>=7.7
  - joblib>=1.4
  - jupyter_client>=7.4
  - jupyterlab>=4.2
  - latex2mathml>=3.77
  - lazy_loader>=0.4
  - matplotlib>=3.9
  - mistune>=3
  - networkx>=3.5
  - numba>=0.61
  - numpy>=2.0
  - packaging>=22
  - papermill>=2.6
  - pillow>=10
  - platformdirs>=4
  - pooch>=1.8
  - psutil>=5.9
  - pygments>=2.17
  - scipy>=1.14
  - threadpoolctl>=3.5
  - tqdm>=4.66
  - traitlets>=5.7
  - pip
  - pip:
      - .
