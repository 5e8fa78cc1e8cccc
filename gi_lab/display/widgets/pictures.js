import { html, widget } from "./board.js";

export default widget((board) => {
  const image = html(board.stage, "img");
  return (view) => {
    image.hidden = !view.picture;
    if (view.picture) Object.assign(image, { src: `data:image/png;base64,${view.picture}`, alt: view.says.join(" ") });
  };
});
