// The PDF of a briefing. `pages.py` gives its content; `web_page.html` has the same design.
#let briefing = json(bytes(sys.inputs.content))
#let (ink, muted, rule, wash, amber) = ("1d2733", "59636e", "dde1e6", "f5f6f8", "9a5f00").map(rgb)
#let (page-width, page-height, pixel) = (178mm, 268mm, 0.25mm)

#set document(title: "Briefing: " + briefing.subject, description: briefing.headline)
#set page(paper: "a4", margin: (x: 16mm, top: 13mm, bottom: 16mm), footer: context {
  set text(7.5pt, muted)
  [#briefing.imprint #h(1fr) #counter(page).display("1 / 1", both: true)]
})
#set text(font: "Inter", size: 9.5pt, fill: ink, lang: "en", features: (calt: 0))
#set par(leading: 0.68em, spacing: 0.9em)
#set list(marker: text(muted)[•], body-indent: 0.55em, spacing: 0.85em)
#show heading.where(level: 1): set text(
  if briefing.has_long_headline { 18pt } else { 23pt }, font: ("Libertinus Serif", "Inter"), weight: 600,
)
#show heading.where(level: 1): set par(leading: 0.42em)
#show heading.where(level: 1): set block(above: 16pt, below: 13pt)
#show heading.where(level: 2): set text(8pt, muted, weight: 600, tracking: 0.06em)
#show heading.where(level: 2): set block(above: 0pt, below: 9pt)
#show heading.where(level: 2): upper
// A number stays on one line with its unit.
#show regex("\S*\d (years|million|Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)\S*"): box
// A word that is longer than a line, such as an address, may break anywhere.
#show regex("\S{34,}"): word => word.text.clusters().map(box).join()

#let tag(words, colour) = box(
  fill: colour, radius: 2pt, inset: (x: 6pt, y: 4.5pt), text(8.5pt, white, weight: 600, words),
)

#let masthead = block(width: 100%, stroke: (bottom: 1.5pt + ink), inset: (bottom: 7pt), grid(
  columns: (1fr, auto), column-gutter: 12pt, align: (left + bottom, right + bottom),
  text(10.5pt, weight: 600, briefing.subject),
  text(8.5pt, muted, (..briefing.marks.map(text.with(amber, weight: 600)), [Mortality briefing]).join[ · ]),
))

#let verdict = block(width: 100%, fill: wash, radius: 3pt, inset: 9pt, below: 7pt, grid(
  columns: (auto, 1fr), column-gutter: 10pt, align: horizon,
  tag(briefing.verdict.label, rgb(briefing.verdict.colour)), briefing.verdict.text,
))

#let cautions = if briefing.cautions != () {
  block(above: 8pt, stroke: (left: 2pt + amber), inset: (left: 8pt, y: 2pt),
    text(8.5pt, briefing.cautions.join(" ")))
}

#let words-of(row) = {
  heading(level: 2, row.topic)
  if row.figure != "" {
    let size = if row.is_long { 18pt } else { 25pt }
    block(above: 11pt, below: 8pt, text(size, rgb(row.colour), weight: 600, row.figure))
    block(above: 0pt, below: 11pt, text(10.5pt, weight: 600, row.meaning))
  }
  row.text
}

#let caption-of(chart) = {
  block(below: 6pt, text(10pt, weight: 600, chart.title))
  block(above: 0pt, below: 8pt, text(8.5pt, muted, chart.subtitle))
}

#let image-of(chart, width) = image(bytes(chart.svg), format: "svg", width: width, alt: chart.title)

#let picture-of(chart) = caption-of(chart) + image-of(chart, chart.width * pixel)

#let finding(row) = if row.chart == none { words-of(row) } else {
  let columns = (1fr, row.chart.width * pixel)
  grid(columns: columns, column-gutter: 7mm, words-of(row), picture-of(row.chart))
}

#let pair(rows) = grid(
  columns: (1fr, 1fr), column-gutter: 7mm, row-gutter: 7pt,
  ..rows.map(row => { heading(level: 2, row.topic); caption-of(row.chart) }),
  ..rows.map(row => image-of(row.chart, 85.5mm)),
  ..rows.map(row => text(9pt, row.text)),
)

#let limits = {
  heading(level: 2)[The limits]
  set text(8.5pt)
  grid(columns: (1fr, 1fr), column-gutter: 7mm, row-gutter: 8pt, ..briefing.limits.map(list))
}

#let small-print = {
  heading(level: 2)[Notes and sources]
  set text(7.5pt, muted)
  set par(leading: 0.58em, spacing: 0.95em)
  briefing.small_print.map(par).join()
}

#let remake = block(above: 10pt, text(8pt, {
  briefing.invitation + " "
  if briefing.is_link { text(rgb("0b5fa5"), link(briefing.target, briefing.target)) } else {
    text(7.5pt, font: "DejaVu Sans Mono", briefing.target.split(" ").map(box).join(" "))
  }
}))

// Its parts share the room that is left over. A page with too much to say is set a little smaller.
#let sheet(top, parts) = context {
  let body(gap, width) = block(width: width, {
    top
    for (number, part) in parts.enumerate() {
      let line = if number > 0 { (top: 0.6pt + rule) }
      block(width: 100%, above: 0pt, below: 0pt, stroke: line, inset: (y: gap), part)
    }
  })
  let (least, most) = (8pt, 17pt)
  let spare(size) = page-height / size - measure(body(least, page-width / size)).height
  let size = range(100, 50, step: -2).map(n => n / 100).find(size => spare(size) >= 0pt)
  if size == none { body(least, page-width) } else {
    let gap = calc.min(most, least + spare(size) / (2 * parts.len()))
    scale(size * 100%, reflow: true, body(gap, page-width / size))
  }
}

#let opening = { masthead; heading(briefing.headline); verdict; cautions; v(3pt) }
#let messages = briefing.messages.map(finding)
#if briefing.has_two_pages {
  sheet(opening, messages)
  pagebreak()
  let rows = briefing.at("context")
  let parts = if briefing.is_paired { rows.chunks(2).map(pair) } else { rows.map(finding) }
  sheet(masthead, (..parts, limits, small-print + remake))
} else {
  sheet(opening, (..messages, small-print + remake))
}
