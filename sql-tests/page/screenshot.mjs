// Makes docs/page.png: node sql-tests/page/screenshot.mjs
import { User, inProject, launch } from './support.mjs';

const browser = await launch();
const user = await User.arrive(browser, { viewport: { width: 1380, height: 640 } });
await user.samples();
await user.filter('MAKER', 'topferei or noel');
await user.filter('PRICE', '5-20');
await user.cell(0, 0).getByRole('link').click();
await user.page.mouse.move(0, 0);
await user.page.screenshot({ path: inProject('docs/page.png') });
await browser.close();
