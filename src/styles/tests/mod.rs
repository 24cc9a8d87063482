mod bands;
mod every_style;
