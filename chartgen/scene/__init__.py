"""What a page is made of, and how text and formulae are set. It knows no colour science and no format."""
