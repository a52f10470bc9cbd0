import { render } from "preact";
import type { PageData } from "../page-data.js";
import { App } from "./app.js";
import { Catalogue } from "./catalogue.js";

const data = JSON.parse(document.getElementById("data")!.textContent) as PageData;
render(<App catalogue={new Catalogue(data)} />, document.body.appendChild(document.createElement("div")));
