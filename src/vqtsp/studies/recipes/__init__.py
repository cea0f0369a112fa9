"""Does another objective do better?"""
