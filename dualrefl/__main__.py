"""Run the command line as ``python -m dualrefl``."""

from dualrefl.cli.app import main

if __name__ == "__main__":
    main()
