"""How a request arrives, by web, API, e-mail or paper (section 11(A))."""
