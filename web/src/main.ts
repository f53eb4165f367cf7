import { createApp } from 'vue';
import { finishOAuth } from './api/oauth';
import App from './App.vue';
import { createSiteRouter } from './router';
import './styles/theme.css';
import './styles/base.css';
import './styles/controls.css';
import './styles/prose.css';

// This rewrites the address, so it comes before the router reads that.
const signInError = finishOAuth();
createApp(App, { signInError }).use(createSiteRouter()).mount('#app');
