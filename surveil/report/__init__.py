"""What people take away: tables, workbooks and the HTML report."""
