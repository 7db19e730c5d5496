# The project's own tools, at the versions in constraints.txt. Turn them on with `.venv/bin/pre-commit install`.
repos:
  - repo: local
    hooks:
      - id: lint
        name: ./run lint (mend the formatting with ./run format)
        entry: ./run lint
        language: system
        pass_filenames: false
        files: \.(py|html|toml)$
