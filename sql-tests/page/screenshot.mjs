// Makes docs/page.png: node sql-tests/page/screenshot.mjs
import { User, inProject, launch } from './support.mjs';

const browser = await launch();
const user = await User.arrive(browser, { viewport: { width: 1380, height: 600 } });
await user.samples();
await user.page.mouse.move(0, 0);
await user.page.screenshot({ path: inProject('docs/page.png') });
await browser.close();
