import './viewing.js';
import './opening.js';
import './editing.js';
import './mapping.js';
import './access.js';
import { leave } from './visit.js';

await leave();
