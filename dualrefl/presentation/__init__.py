"""Results for people: summary rows, plots, pages and notebook cards. No physics is done here."""
