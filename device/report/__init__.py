"""`armcoach report`: one self-contained page. The daemon never imports this."""
