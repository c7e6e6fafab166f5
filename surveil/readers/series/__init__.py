"""Economic series, as FRED, the New York Fed and FHFA publish them."""
