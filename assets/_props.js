// Reading and setting the props of Dash's components. Assets load in order of name, so this is first.
window.rlnet = {
  propsOf: (id) => dash_component_api.getLayout(id)?.props ?? {},
  stored: (id) => rlnet.propsOf(id).data,
  store: (id, data) => dash_clientside.set_props(id, { data }),

  // Dash visits every component at each update, so one that changes nothing is worth leaving out.
  change(id, props) {
    const now = rlnet.propsOf(id);
    if (Object.keys(props).some((name) => props[name] !== now[name])) dash_clientside.set_props(id, props);
  },
};
