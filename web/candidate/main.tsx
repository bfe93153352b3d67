import { render } from 'preact';
import { App } from './frame/App.tsx';
import './style.css';

render(<App />, document.getElementById('root')!);
