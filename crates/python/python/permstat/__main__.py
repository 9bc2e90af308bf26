"""`python -m permstat` is the `permstat` command."""

from ._command import main

if __name__ == "__main__":
    main()
