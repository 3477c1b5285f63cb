// What the command line may use of the settings. Importing it loads neither Nest nor the database.
export { elmaAccount, type ElmaAccount } from './elma-account.js';
export { exchangeFolder, makeFolders } from './folders.js';
export { parseSettings, loadSettings } from './load.js';
export { requestParts } from './sections/reporters.js';
export type { Settings } from './settings.js';
export { settingsTemplate } from './template.js';
