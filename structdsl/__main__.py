"""`python -m structdsl`"""

from structdsl.cli.main import main

main()
