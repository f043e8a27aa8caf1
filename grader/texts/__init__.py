"""What students read: the phrases of `templates/`, their markup, and numbers as documents print them."""
