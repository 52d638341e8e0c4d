"""One module for each command. Heavy imports wait inside ``command``, so that --help is quick."""
