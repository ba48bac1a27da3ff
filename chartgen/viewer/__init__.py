"""A chart as one HTML file for a browser. The script and the style of that page are in page/.

The script's modules are joined into one when a file is written, so their top-level names must differ. They hold no
colour science: Python gives them the mean codes of each colour. `npm run format` formats them.
"""
