from vqtsp.cli.main import main

main()
