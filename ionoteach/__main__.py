"""`python -m ionoteach` is the `ionoteach` command."""

from ionoteach.command import main

if __name__ == "__main__":
    raise SystemExit(main())
