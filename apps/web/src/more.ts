// `appConfig({ definitions })` puts a user's module in the place of this one.
export {};
