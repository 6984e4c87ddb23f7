"""The paper reproduced and tested further: its tables, figures and quoted values."""
