"""One Plotly figure a file, all in one style. Nothing here knows of Dash."""
