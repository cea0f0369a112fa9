"""Does the paper's protocol scale?"""
