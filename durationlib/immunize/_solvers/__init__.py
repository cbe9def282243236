"""How the programs are solved. No finance is decided here."""
