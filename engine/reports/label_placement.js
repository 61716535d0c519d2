// Places the names of areas so that none touches another, on the app's maps and the web report's.
// label_placement.py does the same for the PDF. All lengths are pixels, and a box is [left, top, right, bottom].
//
// A label has its point (x, y), its width and height, the `room` from there to its area's edge, and `isMain`
// for a round's chief part. Returns those that found a place, with their middle `at` and `isAside`.
window.placeLabels = (labels, obstacles, frame) => {
  const [STEP, STEPS, TURNS] = [12, 12, [0, 8, 1, 7, 9, 15, 2, 6, 10, 14, 3, 5, 11, 13, 4, 12]];
  const MOST_AVOIDED = 500;
  const around = (x, y, across, up) => [x - across, y - up, x + across, y + up];
  const meets = (one, other) => one[0] < other[2] && other[0] < one[2] && one[1] < other[3] && other[1] < one[3];
  const shown = labels.filter(({ x, y }) => meets([x, y, x, y], frame));
  const mains = shown.filter((label) => label.isMain);
  const [taken, lines, placed] = [[...obstacles], [], []];
  const put = (label, x, y, avoided, isAside) => {
    const box = around(x, y, label.width / 2 + 1, label.height / 2 + 1);
    const isFramed = box[0] >= frame[0] && box[1] >= frame[1] && box[2] <= frame[2] && box[3] <= frame[3];
    if (!isFramed || taken.some((one) => meets(one, box)) || avoided.some((one) => meets(one, box))) return false;
    taken.push(box);
    placed.push({ ...label, at: [x, y], isAside });
    return true;
  };
  const points = mains.map(({ x, y }) => around(x, y, 3, 3));
  const largest = [...shown].sort((one, other) => other.room - one.room).slice(0, MOST_AVOIDED);
  const areas = largest.map(({ x, y, room }) => around(x, y, 1.4 * room + 3, 1.4 * room + 3));
  const onItsPoint = (label) => put(label, label.x, label.y, points.filter((_, at) => mains[at] !== label), false);
  const inside = (label) => label.width <= 4 * label.room + (label.isMain ? 12 : 0) && onItsPoint(label);
  // As a row of dots, from the label's point to the nearest point of its box.
  const lineTo = ({ x, y, width, height }, middleX, middleY) => {
    const step = (from, to, size) => Math.max(to - size / 2, Math.min(to + size / 2, from)) - from;
    const [dx, dy] = [step(x, middleX, width), step(y, middleY, height)];
    const gaps = Math.ceil(Math.hypot(dx, dy) / 6);
    return Array.from({ length: gaps + 1 }, (_, at) => around(x + (dx * at) / gaps, y + (dy * at) / gaps, 0, 0));
  };
  // Beside the areas, since among them a name would seem to be another's.
  const aside = (label, mayCross) => {
    const [names, avoided] = [taken.slice(obstacles.length), mayCross ? areas : [...areas, ...lines]];
    for (let far = STEP; far <= STEP * STEPS; far += STEP) {
      for (const angle of TURNS.map((turn) => (turn * Math.PI) / 8)) {
        const x = label.x + Math.cos(angle) * (far + label.width / 2);
        const y = label.y + Math.sin(angle) * (far + label.height / 2);
        const box = around(x, y, label.width / 2, label.height / 2);
        if (avoided.some((one) => meets(one, box))) continue;
        const line = lineTo(label, x, y);
        const isClear = mayCross || !line.some((dot) => names.some((one) => meets(one, dot)));
        if (isClear && put(label, x, y, avoided, true)) return lines.push(...line);
      }
    }
    return false;
  };
  let left = mains.filter((label) => !inside(label));
  for (const mayCross of [false, true]) left = left.filter((label) => !aside(label, mayCross));
  left.forEach(onItsPoint);
  shown.filter((label) => !label.isMain).forEach(inside);
  return placed;
};

// On a crowded map, a round is named only where the name fits its area.
window.isCrowded = (labels, [left, top, right, bottom]) => {
  const [MOST_NAMED, MOST_COVERED] = [80, 0.2];
  const mains = labels.filter(({ x, y, isMain }) => isMain && left < x && x < right && top < y && y < bottom);
  const covered = mains.reduce((sum, { width, height }) => sum + width * height, 0);
  return mains.length > MOST_NAMED || covered > MOST_COVERED * (right - left) * (bottom - top);
};
