"""One page that leads from each published number to the runs behind it. Its script is in page/."""
