# conda env create -f environment.yml && conda activate l1dp && pip install --no-deps -e .
name: l1dp
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11
  - click>=8.2.1
  - cvxpy>=1.9
  - defusedxml>=0.7.1
  - jax>=0.9.1
  - jinja2>=3.1
  - markupsafe>=2.1
  - matplotlib-base>=3.10
  - numba>=0.62
  - numpy>=2.2
  - openpyxl>=3.1.5
  - pandas>=2.2.2
  - pyarrow>=19.0
  - pydantic>=2.11
  - pylatexenc>=2.10
  - pyyaml>=6.0
  - randomgen>=2.3
  - scikit-learn>=1.7
  - scipy>=1.15
  - tabulate>=0.9
  - threadpoolctl>=3.5
  - tqdm>=4.67
  - pip
  # conda-forge lacks these, or their versions.
  - pip:
      - latex2mathml>=3.78
      - mbi>=2.0.0
      - snakemake[reports]>=9.20
