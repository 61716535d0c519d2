// A layer of rounds as areas on the canvas. Their names go on a canvas of their own, above the stops.
"use strict";

const LINE_HEIGHT = 13; // pixels, of a name
const NAME_FONT = "600 11px system-ui, sans-serif";

class Areas {
  constructor(content, projection, mapView) {
    Object.assign(this, content, { mapView });
    this.projection = projection;
    const point = (xy) => L.point(...projection.project(xy));
    for (const area of this.areas) {
      area.ties = area.ties.map((ends) => ends.map(point));
      for (const part of area.parts) {
        part.rings = part.rings.map((xy) => projection.ring(xy));
        part.box = L.bounds(part.rings[0]);
        // Its room comes as a step north, and both projections keep circles round.
        const [x, y] = part.at;
        part.room = point([x, y + part.room]).distanceTo((part.at = point(part.at)));
      }
    }
    const corners = this.areas.flatMap((area) => area.parts.flatMap(({ box }) => [box.min, box.max]));
    this.flat = corners.flatMap(({ x, y }) => [x, y]);
    this.faded = this.areas.filter((area) => area.isFaded).map(({ id, colour }) => [id, colour]);
    this.names = []; // as last placed, in the layer's pixels
  }

  remove() {}

  find(id) {
    const part = this.areas.find((area) => area.id === id)?.parts[0];
    return part ? this.projection.map.unproject(part.at, 0) : null;
  }

  idsWhere() {
    return [];
  }

  // Any dot or line within reach wins over the area in which it lies. A name wins over all, unless stops are being edited.
  nearest(point, wanted) {
    const { x, y } = this.projection.pixel(point);
    const isOn = ({ at, width, height }) => Math.abs(x - at[0]) < width / 2 && Math.abs(y - at[1]) < height / 2;
    const named = this.names.find(isOn)?.area;
    const area = named ?? this.areas.find((one) => one.parts.some((part) => holds(part, point)));
    const rank = named && this.mapView.message.tool !== "select" ? -1 : Infinity;
    return area && wanted(area) ? { id: area.id, label: area.label, rank } : null;
  }

  traceArea(context, area) {
    this.projection.trace(context, area.parts.flatMap((part) => part.rings), true);
  }

  paint(context) {
    context.setLineDash([]);
    for (const area of this.areas) {
      this.traceArea(context, area);
      Object.assign(context, { fillStyle: area.colour, strokeStyle: area.colour, lineJoin: "round", lineWidth: 1.2 });
      context.globalAlpha = area.opacity;
      context.fill("evenodd");
      context.globalAlpha = area.isFaded ? 0.45 : 1;
      context.stroke();
    }
    for (const area of this.areas.filter((one) => one.isTied)) this.paintTies(context, area, area.colour, 1.6);
  }

  paintTies(context, area, strokeStyle, lineWidth) {
    Object.assign(context, { strokeStyle, lineWidth, lineCap: "round", globalAlpha: 0.9 });
    context.setLineDash([0.5, 4]);
    this.projection.trace(context, area.ties, false);
    context.stroke();
    context.setLineDash([]);
  }

  // `obstacles` and `frame` are boxes in the layer's pixels.
  placeNames(context, obstacles, frame) {
    context.font = NAME_FONT;
    const wanted = this.areas.flatMap((area) => {
      const width = Math.max(...area.name.map((line) => context.measureText(line).width)) + 8;
      const height = LINE_HEIGHT * area.name.length + 3;
      return area.parts.map(({ at, room }, part) => {
        return { ...this.projection.pixel(at), width, height, room: room * this.projection.scale, isMain: !part, area };
      });
    });
    if (isCrowded(wanted, frame)) {
      const chosenHaveRoom = !isCrowded(wanted.filter((label) => !label.area.isFaded), frame);
      for (const label of wanted) label.isMain &&= chosenHaveRoom && !label.area.isFaded;
    }
    wanted.sort((one, other) => one.area.isFaded - other.area.isFaded);
    this.names = placeLabels(wanted, obstacles, frame);
  }

  // All parts of the round that is `pointed` at are outlined, so that a scattered one shows as a whole.
  paintNames(context, colours, pointed) {
    for (const area of this.areas.filter((one) => one.id === pointed)) {
      Object.assign(context, { strokeStyle: colours.text, lineWidth: 2, lineJoin: "round", globalAlpha: 0.9 });
      this.traceArea(context, area);
      context.stroke();
      this.paintTies(context, area, colours.text, 2);
    }
    Object.assign(context, { strokeStyle: colours.text, fillStyle: colours.text, lineWidth: 0.8, globalAlpha: 0.75 });
    for (const { x, y, at, width, height } of this.names.filter((name) => name.isAside)) {
      const within = (value, middle, size) => Math.max(middle - size / 2, Math.min(middle + size / 2, value));
      context.beginPath();
      context.moveTo(x, y);
      context.lineTo(within(x, at[0], width), within(y, at[1], height));
      context.stroke();
      paintDot(context, x, y, 2);
    }
    Object.assign(context, { font: NAME_FONT, textAlign: "center", textBaseline: "middle", lineWidth: 1.5 });
    for (const { at: [x, y], width, height, area } of this.names) {
      Object.assign(context, { fillStyle: colours.paper, strokeStyle: area.colour, globalAlpha: 0.88 });
      context.beginPath();
      context.roundRect(x - width / 2, y - height / 2, width, height, 4);
      context.fill();
      context.stroke();
      Object.assign(context, { fillStyle: colours.text, globalAlpha: area.isFaded ? 0.6 : 1 });
      area.name.forEach((line, row) => context.fillText(line, x, y + (row - (area.name.length - 1) / 2) * LINE_HEIGHT + 0.5));
    }
  }
}
