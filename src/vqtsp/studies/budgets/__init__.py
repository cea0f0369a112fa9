"""Does the lead survive a matched budget?"""
