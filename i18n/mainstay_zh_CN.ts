<TS></TS>
