import sys

from gifalike.frontends.cli import main

if __name__ == "__main__":
    sys.exit(main())
