// The pictures of a document. Every string comes from JSON, so none is read as markup.
#let ink = rgb("#1F2A33")
#let muted = rgb("#5B6770")
#let lettering(body) = {
  set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 11pt, fill: ink, lang: "en", ligatures: false)
  body
}

#let longest(cells) = calc.max(0, ..cells.map(cell => cell.clusters().len()))

#let plate(lines, kind, colour, angle) = {
  set text(6.5pt, font: "DejaVu Sans")
  let words = align(center, stack(spacing: 2.6pt, ..lines))
  if kind == "place" {
    let name = text(fill: rgb("#3D4953"), style: "oblique", words)
    rotate(-angle * 1deg, reflow: true, box(fill: white.transparentize(35%), radius: 2pt, inset: 1pt, name))
  } else if kind == "site" {
    box(fill: white.transparentize(12%), radius: 2pt, inset: 2pt, strong(words))
  } else {
    box(fill: white.transparentize(12%), stroke: 0.8pt + rgb(colour), radius: 2pt, inset: 2pt, words)
  }
}

// A map or a chart, with its names.
#let named(one) = layout(size => {
  let picture = image(one.image, width: size.width, alt: one.caption)
  let height = measure(picture).height
  block({
    picture
    for (x, y, ..name) in one.names {
      let own = measure(plate(..name))
      place(top + left, dx: x * size.width - own.width / 2, dy: y * height - own.height / 2, plate(..name))
    }
  })
})

#let hours(part) = {
  set text(8.5pt, number-width: "tabular")
  let tall = 11.5pt
  let mark(at, stroke) = place(top + left, dx: at * 100%, line(angle: 90deg, length: tall, stroke: stroke))
  let bar((length, colour, hours, mean, shift)) = (
    block(width: 100%, height: tall, {
      place(horizon, rect(width: length * 100%, height: tall - 3pt, fill: rgb(colour)))
      mark(mean, (paint: ink, thickness: 0.8pt, dash: "densely-dotted"))
      if shift != none { mark(shift, 1pt + rgb("#D55E00")) }
    }),
    pad(right: 8pt, hours),
  )
  let longest-name = longest(part.rows.map(row => row.first()))
  block(breakable: part.rows.len() > 30, grid(
    columns: (if longest-name > 40 { 2fr } else { auto },) + (1fr, 28pt) * part.header.len(),
    column-gutter: 5pt,
    align: (x, y) => horizon + if calc.even(x) and y > 0 { right } else { left },
    grid.header([], ..part.header.map(title => grid.cell(colspan: 2, inset: (bottom: 5pt), strong(title)))),
    ..part.rows.map(((name, cells)) => (pad(y: 2.5pt, name), cells.map(bar))).flatten(),
  ))
  if part.note != "" { block(above: 0.7em, text(9pt, fill: muted, part.note)) }
}
