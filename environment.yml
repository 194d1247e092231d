# conda env create -f environment.yml && conda activate fjsp-structures
# The versions are those of requirements.txt, which pins everything else too. A test compares them.
name: fjsp-structures
channels:
  - conda-forge
  - bioconda
  - nodefaults
dependencies:
  - python>=3.11,<3.14
  - pip
  - jupyterlab=4.7.0
  - numba=0.68.1
  - numpy=2.4.6
  - pandas=3.1.2
  - papermill=2.7.0
  - seaborn=0.13.2
  - snakemake=9.27.1
  - pip:
      - -r requirements.txt
      - -e .
