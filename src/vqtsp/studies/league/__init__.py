"""Which ansatz should one take?"""
