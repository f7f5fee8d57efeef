// Each test of a file that imports this gets a new user, in one browser.
import { after, afterEach, before, beforeEach } from 'node:test';
import { User, launch } from './support.mjs';

export let browser;
export let user;
before(async () => { browser = await launch(); });
after(() => browser.close());
beforeEach(async () => { user = await User.arrive(browser); });
afterEach(() => user.leave());
