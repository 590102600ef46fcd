<movie size="320x180">
  <title text="Title" start="1" delay="0.5" seconds="2" fade="0" place="top" size="20" color="#ff0000"
         font="sans-serif"/>
  <role>
    <wait seconds="4"/>
    <subtitle text="Subtitle" end="6" fade="0.25 0.5"/>
  </role>
</movie>
