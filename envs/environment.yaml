# For conda users. Run `pip install --no-deps -e .` in the environment afterwards.
name: vqtsp
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - -r requirements.txt
