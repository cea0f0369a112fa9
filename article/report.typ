// The plain report of any configuration but the default: figures, tables and settings, and no argument.
#import "style.typ": *
#show: page-style.with([Report of a run], [Made by vqtsp, which replicates #the-paper])

#notice[*What the data are.* #provenance The article is written for the default configuration. This run has
  another, so its results stand here without comment.]

// These have a layout of their own, in the supplement.
#let elsewhere(name) = name.starts-with("table_s") or name in ("claims", "nmr_setup", "nmr_calibration")
#let widest-upright = 9 // columns

#for (path, item) in facts.items {
  let (folder, ..parts) = path.split("/")
  let name = parts.join("/")
  if folder == "figures" { plot(name, width: auto, placement: none) }
  else if name in facts.tables and not elsewhere(name) {
    let (header, ..body) = facts.tables.at(name).rows
    if body == () { continue }
    let is-wide = header.len() > widest-upright
    data(name, long: true, size: if is-wide { 6.5pt } else { 8pt })
  }
}

#heading(numbering: none)[Settings]

#ruled(("setting", "value"), facts.listed_settings.map(pair => pair.map(each => [#each])), widths: (1fr, 2fr), size: 8pt, lines: true)
