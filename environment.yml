# conda env create -f environment.yml && conda activate fjsp-structures
# Conda supplies Python alone. Its Snakemake asks for an older pandas than the pinned one
# (bioconda-recipes#62265), so the packages come from pip, in the versions that ./run uses.
name: fjsp-structures
# Each package names its channel. The usual `nodefaults` is taken for a channel by conda 26.7.
channels:
  - conda-forge
dependencies:
  - conda-forge::python>=3.11,<3.14  # 3.14 would need a C compiler
  - conda-forge::pip
  - pip:
      - -c requirements.txt
      - -e .[workflow,cpsat,slurm,test]
