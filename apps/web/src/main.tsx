import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { BrowserRouter } from 'react-router';
import { noteInput } from './api/client.js';
import { queryClient } from './api/queries.js';
import { App } from './app.js';
import './styles/index.css';

for (const type of ['keydown', 'pointerdown']) addEventListener(type, noteInput, { capture: true });

createRoot(document.getElementById('root') ?? document.body).render(
  <QueryClientProvider client={queryClient}>
    {/* As a transition, a change of the URL would reach a filter's control too late. */}
    <BrowserRouter useTransitions={false}>
      <App />
    </BrowserRouter>
  </QueryClientProvider>,
);
