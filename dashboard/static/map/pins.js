// A layer of sites: few enough to be elements of the page, each with its letter and name.
"use strict";

const PIN_SIZE = 26;
const MOST_NAMED = 24;

function element(tag, className, words = "") {
  return Object.assign(document.createElement(tag), { className, textContent: words });
}

function badge({ letter, colour, look }) {
  const made = element("span", `badge ${look}`, letter);
  made.style.setProperty("--colour", colour);
  made.style.setProperty("--ink", inkOn(colour));
  return made;
}

class Pins {
  constructor(content, projection, mapView) {
    Object.assign(this, content);
    this.projection = projection;
    this.flat = projection.project(this.pins.flatMap((pin) => pin.position));
    const isNamed = this.pins.filter((pin) => pin.name).length <= MOST_NAMED;
    const taken = new Map();
    this.markers = this.pins.map((pin) => {
      // Pins at one position stand in a column.
      const below = taken.get(String(pin.position)) ?? 0;
      taken.set(String(pin.position), below + 1);
      const html = element("div", "pin");
      html.dataset.ids = JSON.stringify(pin.ids);
      html.append(badge(pin));
      if (pin.name && isNamed) html.append(element("span", "name", pin.name));
      const iconAnchor = [PIN_SIZE / 2, PIN_SIZE / 2 - below * PIN_SIZE];
      const icon = L.divIcon({ html, className: "", iconSize: [PIN_SIZE, PIN_SIZE], iconAnchor });
      const marker = L.marker(projection.latLng(...pin.position), {
        icon,
        draggable: this.draggable,
        autoPan: true,
        zIndexOffset: ["closed", "excluded"].includes(pin.look) ? 0 : 1000,
      });
      marker.on("click", (event) => mapView.pick(pin.ids, event.originalEvent.shiftKey));
      marker.on("keypress", (event) => event.originalEvent.key === "Enter" && mapView.pick(pin.ids, false));
      marker.on("dragend", () => mapView.drop(pin.ids, marker.getLatLng()));
      marker.bindTooltip(element("span", "", pin.label), { direction: "top", offset: [0, -PIN_SIZE / 2] });
      marker.addTo(projection.map).getElement().setAttribute("aria-label", pin.label);
      return marker;
    });
  }

  remove() {
    for (const marker of this.markers) marker.remove();
  }

  find(id) {
    return this.markers[this.pins.findIndex((pin) => pin.ids.includes(id))]?.getLatLng() ?? null;
  }

  nearest() {
    return null;
  }

  idsWhere(isInside) {
    const inside = this.pins.filter((_, at) => isInside(L.point(this.flat[2 * at], this.flat[2 * at + 1])));
    return inside.flatMap((pin) => pin.ids);
  }

  paint(context, bounds, selected) {
    this.pins.forEach((pin, at) => {
      const isChosen = pin.ids.some((id) => selected.has(id));
      this.markers[at].options.icon.options.html.classList.toggle("selected", isChosen);
    });
    this.placeNames();
  }

  // To the right of its pin, or else to the left, or else not at all.
  placeNames() {
    const pins = this.markers.map((marker) => marker.options.icon.options.html);
    const names = pins.map((pin) => pin.querySelector(".name")).filter(Boolean);
    if (!names.length) return;
    const taken = pins.map((pin) => pin.firstChild.getBoundingClientRect());
    const isFree = (box) =>
      box.left >= 0 &&
      box.right <= window.innerWidth &&
      taken.every((it) => box.left >= it.right || it.left >= box.right || box.top >= it.bottom || it.top >= box.bottom);
    for (const name of names) {
      const hasRoom = [false, true].some((isLeft) => {
        name.classList.toggle("left", isLeft);
        return isFree(name.getBoundingClientRect());
      });
      name.style.visibility = hasRoom ? "" : "hidden";
      if (hasRoom) taken.push(name.getBoundingClientRect());
    }
  }
}
