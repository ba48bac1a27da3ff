// Shows one image at a time, with one image pixel on each device pixel.

const settings = JSON.parse(atob(document.body.dataset.settings));
const stage = document.getElementById("stage");
const images = [...stage.querySelectorAll("img")];
let shown = 0;

function element(parent, tag, text = "") {
  const child = parent.appendChild(document.createElement(tag));
  child.textContent = text;
  return child;
}

function button(parent, text, action) {
  const made = element(parent, "button", text);
  made.addEventListener("click", () => {
    made.blur(); // or the space bar would press it again
    action();
  });
  return made;
}

function show(index) {
  images[shown].hidden = true;
  shown = Math.max(0, Math.min(images.length - 1, index));
  images[shown].hidden = false;
  document.getElementById("position").textContent = `${shown + 1} / ${images.length}`;
  place();
}

// Layout rounds a box, to CSS pixels or to device pixels. So the image is laid out at a length
// that is whole in both, and a transform, which does not round, takes it to its true size.
function wholeLength(least) {
  const miss = (length) => Math.abs(length * devicePixelRatio - Math.round(length * devicePixelRatio));
  const lengths = Array.from({ length: 200 }, (_, more) => Math.ceil(least) + more);
  return lengths.reduce((best, length) => (miss(length) < miss(best) - 1e-3 ? length : best));
}

function place() {
  const ratio = devicePixelRatio;
  const [width, height] = settings.sizes[shown];
  const left = Math.max(0, Math.floor((innerWidth * ratio - width) / 2));
  const top = Math.max(0, Math.floor((innerHeight * ratio - height) / 2));
  const [across, down] = [wholeLength(width / ratio), wholeLength(height / ratio)];
  const scale = `scale(${width / (across * ratio)}, ${height / (down * ratio)})`;
  Object.assign(images[shown].style, {
    width: `${across}px`,
    height: `${down}px`,
    transform: `translate(${left / ratio}px, ${top / ratio}px) ${scale}`,
  });
  stage.style.width = `${Math.ceil((left + width) / ratio)}px`;
  stage.style.height = `${Math.ceil((top + height) / ratio)}px`;
}

// Zooming, or moving to another display, changes the ratio.
function followPixelRatio() {
  place();
  matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", followPixelRatio, { once: true });
}
