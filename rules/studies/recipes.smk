"""Other objectives, tuned alike for both ansätze. The shared rules train them."""


use rule render_depth as render_ext_recipes with:
    input:
        **notebook("ext_recipes", "tuning/rates.csv", "recipes/rates.csv"),
    output:
        **outputs_of("ext_recipes"),
    log:
        LOGS / "render/ext_recipes.log",
