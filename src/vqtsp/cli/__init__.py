"""The command line: arguments and printing only. Commands import what they need when called."""
