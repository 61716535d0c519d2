// Sets the blocks of blocks.py. Every string comes from JSON, so none is read as markup.
#import "drawings.typ": hours, ink, lettering, longest, muted, named
#let data = json("document.json")
#let accent = rgb("#0072B2")
#let shade = rgb("#EEF4F8")

#set document(title: data.title, author: if data.author == "" { () } else { data.author })
#set page(
  paper: "a4",
  margin: (x: 20mm, top: 18mm, bottom: 20mm),
  footer: context text(8.5pt, fill: muted, grid(
    columns: (1fr, auto), column-gutter: 1em, data.title, counter(page).display("1 / 1", both: true),
  )),
)
#show: lettering
#show heading.where(level: 1): set text(15pt, fill: accent)
#show heading.where(level: 1): set block(above: 1.5em, below: 0.7em)
#show heading.where(level: 2): set text(12pt)
#set list(spacing: 0.8em)

// A long id has no place to break, and would run into the next column.
#show regex("[^\s]{26,}"): word => word.text.clusters().map(box).join()

#let tiles(pairs) = grid(
  columns: (1fr,) * (if pairs.len() <= 4 { pairs.len() } else { 3 }),
  gutter: 6pt,
  inset: 8pt,
  ..pairs.map(((label, value)) => grid.cell(
    fill: shade, [#text(9pt, fill: muted, label) \ #text(13pt, weight: "bold", value)],
  )),
)

#let logo() = context {
  let (width, height) = measure(image("logo.png", height: 18mm))
  image("logo.png", height: calc.min(height, height * (45mm / width)), alt: "Logo")
}

#let widths(part) = {
  let count = part.numeric.len()
  if part.header.len() == 0 { return (auto, 1fr) }
  if part.marked_column != none { return (1.6fr,) + (1fr,) * (count - 1) }
  let lengths = range(count).map(at => if part.numeric.at(at) { 0 } else { longest(part.rows.map(row => row.at(at))) })
  let widest = calc.max(..lengths)
  // In a table with room to spare, the figures keep near the names.
  if count <= 6 and lengths.sum() + 12 * count < 100 { return lengths.map(length => (length + 12) * 1fr) }
  // The wordiest column takes what the others leave, unless they would leave it too little.
  lengths.map(length => if length == widest { 2fr } else if length > 26 { 1fr } else { auto })
}

#let grid-of(part, has-note) = {
  set text(9.5pt, number-width: "tabular")
  set par(leading: 0.45em)
  let headed = part.header.len() > 0
  // A list of facts has the command, whose words must stay whole to be typed again.
  let kept(cell) = if headed { cell } else { show regex("[!-~]{2,}"): box; cell }
  let titles = part.header.map(title => strong(title.replace(" (", "\n(")))
  let is-long = part.rows.len() > 14 and part.marked_column == none
  block(breakable: is-long, sticky: has-note and not is-long, table(
    columns: widths(part),
    inset: (x, y) => (x: 5pt, y: 4pt) + if x > 0 and not part.numeric.at(x) and part.numeric.at(x - 1) { (left: 10pt) },
    align: (x, y) => (if part.numeric.at(x) { right } else { left }) + (if headed and y == 0 { bottom } else { top }),
    stroke: (x, y) => (bottom: if headed and y == 0 { 0.7pt + ink } else { 0.3pt + rgb("#D5DBE0") }),
    fill: (x, y) => if x == part.marked_column or (headed and (y - 1) in part.marked_rows) { shade },
    ..if headed { (table.header(..titles),) },
    ..part.rows.flatten().map(cell => table.cell(breakable: false, kept(cell))),
  ))
}

#let week(part) = {
  set text(8.5pt, number-width: "tabular")
  set par(leading: 0.4em)
  let last = part.rows.len()
  let cell(lines) = table.cell(breakable: false, if lines.len() > 0 {
    (strong(lines.first()), ..lines.slice(1)).join(linebreak())
  })
  block(breakable: last > 12, table(
    columns: (1fr,) * (part.days.len() + 1),
    inset: 4pt,
    stroke: (x, y) => if y == 0 { (bottom: 0.7pt + ink) } else { 0.3pt + rgb("#D5DBE0") },
    fill: (x, y) => if y == last { shade },
    table.header([], ..part.days.map(strong)),
    ..part.rows.map(((truck, cells)) => (truck, cells.map(cell))).flatten(),
  ))
}

#let pictures(shown) = grid(
  columns: (1fr, 1fr),
  gutter: 8pt,
  ..shown.map(one => grid.cell(colspan: if one.is_wide { 2 } else { 1 }, breakable: false, {
    if one.caption != "" { block(below: 5pt, text(9.5pt, weight: "bold", one.caption)) }
    named(one)
  })),
)

#{
  grid(
    columns: (1fr, auto),
    column-gutter: if data.has_logo { 8mm } else { 0mm },
    {
      block(below: 0.9em, text(if data.title.clusters().len() > 40 { 18pt } else { 24pt }, weight: "bold", data.title))
      block(below: 0.7em, text(12pt, fill: muted, data.subtitle))
      text(10pt, fill: muted, data.byline)
    },
    if data.has_logo { logo() },
  )
  block(above: 0.8em, line(length: 100%, stroke: 1pt + accent))
}

#for (at, part) in data.blocks.enumerate() {
  let next = data.blocks.at(at + 1, default: (kind: ""))
  if part.kind == "Heading" {
    heading(level: part.level, part.text)
  } else if part.kind == "Paragraph" {
    if part.is_aside { block(above: 0.7em, text(9pt, fill: muted, part.text)) }
    else if part.is_lead { par(leading: 0.7em, text(11.5pt, part.text)) }
    else { block(sticky: next.kind in ("FrontChart", "RoundMaps", "Grid"), par(part.text)) }
  } else if part.kind == "Bullets" {
    list(..part.lines)
  } else if part.kind == "Tiles" {
    tiles(part.tiles)
  } else if part.kind == "Grid" {
    grid-of(part, next.at("is_aside", default: false))
  } else if part.kind == "Hours" {
    hours(part)
  } else if part.kind == "Week" {
    week(part)
  } else {
    pictures(part.pictures)
  }
}
