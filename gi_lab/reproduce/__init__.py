"""Running the notebooks, checking their claims, and binding them into a book."""
