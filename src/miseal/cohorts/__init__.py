"""Which prints, whose, and from where: folders, sample sheets, archives and downloads."""
