# For a machine without root, such as a cluster. This environment has never been solved or tried.
#   conda env create -f envs/conda.yaml && conda activate miseal && ./run
name: miseal
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - r-base>=4.2
  - r-spatstat>=3.0
  - rpy2
  - c-compiler
  - pip
  - pip:
      - --requirement requirements.txt
      - --editable ..
