"""What does training cost in shots?"""
