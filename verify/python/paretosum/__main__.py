"""`python -m paretosum` is the program."""

from _paretosum_program import main

if __name__ == "__main__":
    main()
