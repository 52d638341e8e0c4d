"""Files as people save them: text, numbers, tables and the formats of feed patterns."""
