"""What does noise leave of these circuits?"""
